/**
 * What observations learn from each other: drift, known values, smoothing and adaptive weights.
 * Names no model.
 */
package io.reflexfit.joint;
