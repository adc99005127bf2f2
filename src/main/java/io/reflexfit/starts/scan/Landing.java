package io.reflexfit.starts.scan;

/**
 * Where one of a scan's descents ended.
 *
 * @param unknowns the whole vector
 */
record Landing(double[] unknowns, double cost) {}
