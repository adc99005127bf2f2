/**
 * Start images in three stores, and how they are rewarded, forgotten, and evolved on a sample of
 * observations. Knows no model.
 */
package io.reflexfit.memory;
