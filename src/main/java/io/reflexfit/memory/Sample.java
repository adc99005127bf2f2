package io.reflexfit.memory;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * The specimens with the lowest lots, as many as its bounds allow. The order in which they arrive
 * has no effect.
 */
final class Sample {
  static final int MOST_SPECIMENS = 512;

  /** About 5 MB, or half that where the specimens share their x. */
  static final int MOST_VALUES = 640_000;

  /** A longer curve would crowd out too many others. */
  static final int MOST_VALUES_IN_ONE = MOST_VALUES / 16;

  private static final class ByLot implements Comparator<Specimen> {
    @Override
    public int compare(Specimen one, Specimen other) {
      int order = Double.compare(one.lot(), other.lot());
      return order != 0 ? order : Long.compare(one.image().id(), other.image().id());
    }
  }

  private final NavigableSet<Specimen> specimens = new TreeSet<>(new ByLot());
  private int values;

  /** The lowest lot that was turned away. A short curve may not slip in above it. */
  private double cutoff = Double.POSITIVE_INFINITY;

  double cutoff() {
    return cutoff;
  }

  int size() {
    return specimens.size();
  }

  /** The lowest lot first. */
  List<Specimen> specimens() {
    return new ArrayList<>(specimens);
  }

  void add(Specimen specimen) {
    if (specimen.lot() < cutoff
        && specimen.values() <= MOST_VALUES_IN_ONE
        && specimens.add(specimen)) {
      values += specimen.values();
      while (specimens.size() > MOST_SPECIMENS || values > MOST_VALUES) {
        cutAt(specimens.last().lot());
      }
    }
  }

  void add(Sample other) {
    cutAt(Math.min(cutoff, other.cutoff));
    for (Specimen specimen : other.specimens) {
      add(specimen);
    }
  }

  private void cutAt(double lot) {
    cutoff = lot;
    while (!specimens.isEmpty() && specimens.last().lot() >= cutoff) {
      values -= specimens.last().values();
      specimens.pollLast();
    }
  }

  /**
   * The same but for the {@code dropped}, with every lot raised so that newer specimens prevail.
   */
  Sample faded(double fading, Set<Long> dropped) {
    Sample faded = new Sample();
    // With room again, any lot may enter.
    faded.cutoff = dropped.isEmpty() ? cutoff / fading : Double.POSITIVE_INFINITY;
    for (Specimen specimen : specimens) {
      if (!dropped.contains(specimen.image().id())) {
        faded.add(specimen.withLot(specimen.lot() / fading));
      }
    }
    return faded;
  }

  int encodedSize() {
    return Double.BYTES + SpecimenCodec.sizeOf(specimens());
  }

  void writeTo(ByteBuffer out) {
    out.putDouble(cutoff);
    SpecimenCodec.write(out, specimens());
  }

  static Sample readFrom(ByteBuffer in) {
    Sample sample = new Sample();
    sample.cutoff = in.getDouble();
    for (Specimen specimen : SpecimenCodec.read(in)) {
      sample.add(specimen);
    }
    return sample;
  }
}
