package io.reflexfit.text.time;

import io.reflexfit.Internal;

/** The order of day, month and year in a date that is all numbers. */
@Internal
public enum DateOrder {
  AUTO,
  DMY,
  MDY,
  YMD
}
