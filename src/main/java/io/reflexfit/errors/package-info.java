/**
 * How far a solution can be trusted: its acceptance, its outliers and its covariance. Names no
 * model.
 */
package io.reflexfit.errors;
