/**
 * Finds the right valley of any model from the model and the data alone, and gives each curve one
 * name. {@link io.reflexfit.starts.scan.Scanner} is its face. May use {@code problem}, {@code
 * numeric} and {@code descent}.
 */
package io.reflexfit.starts.scan;
