package io.reflexfit.starts.scan;

import java.util.BitSet;
import java.util.List;

/**
 * What a scan of some shapes found, with the rest of a fit as its background.
 *
 * @param idle the unknowns of the terms that are not in the fit yet
 * @param without the misfit with none of the scanned columns
 */
record Prospect(BitSet axes, BitSet idle, Grid grid, List<Dips.Dip> dips, double without) {
  double misfit() {
    return dips.isEmpty() ? Double.POSITIVE_INFINITY : dips.get(0).misfit();
  }
}
