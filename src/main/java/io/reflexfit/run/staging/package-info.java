/**
 * From an input to a plan: what is new to a run is read once, settled against the ids that it has,
 * sorted, and cut into segments and epochs.
 */
package io.reflexfit.run.staging;
