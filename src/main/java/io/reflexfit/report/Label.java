package io.reflexfit.report;

/** What an axis is called, and its unit, which is empty if there is none or it is not known. */
record Label(String name, String unit) {
  static final String INPUT_UNITS = "input units";

  static Label of(String name, String unit) {
    return new Label(Packer.shortened(name, 40), Packer.shortened(unit, 30));
  }

  @Override
  public String toString() {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }
}
