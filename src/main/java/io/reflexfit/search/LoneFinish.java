package io.reflexfit.search;

import io.reflexfit.problem.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** Passes a batch's fits on, and makes at its end the final fits that the first pass did not. */
final class LoneFinish implements FitSink {
  private final FitSink sink;
  private final BitSet finished = new BitSet();
  private final List<Integer> waiting = new ArrayList<>();
  private final List<FirstFit> firsts = new ArrayList<>();

  LoneFinish(FitSink sink) {
    this.sink = sink;
  }

  @Override
  public void first(int index, FirstFit fit) {
    sink.first(index, fit);
    if (!finished.get(index)) {
      waiting.add(index);
      firsts.add(fit);
    }
  }

  @Override
  public boolean takesRows() {
    return true;
  }

  /** It must come before its first fit. */
  @Override
  public void row(int index, Fit fit) {
    sink.row(index, fit);
    finished.set(index);
  }

  void complete(List<Observation> batch, Function<Neighbourhood, List<Fit>> laterPass) {
    List<Fit> rows =
        laterPass.apply(Neighbourhood.alone(waiting.stream().map(batch::get).toList(), firsts));
    for (int i = 0; i < rows.size(); i++) {
      sink.row(waiting.get(i), rows.get(i));
    }
  }
}
