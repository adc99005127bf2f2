package io.reflexfit.storage;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reflexfit.Internal;

/** The JSON library that every Spark has. */
@Internal
public final class Mapper {
  public static final ObjectMapper JSON = new ObjectMapper();

  private Mapper() {}
}
