/**
 * Where to start: an observation made ready to fit, the ranking of images, and the two strategies
 * that order the starts. Names no model.
 */
package io.reflexfit.starts;
