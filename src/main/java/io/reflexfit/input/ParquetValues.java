package io.reflexfit.input;

import static java.time.format.DateTimeFormatter.ISO_LOCAL_TIME;

import io.reflexfit.storage.Buffer;
import io.reflexfit.text.TypedColumn;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Turns a Parquet column's stored values into numbers, texts and times. */
final class ParquetValues extends PrimitiveConverter {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final PrimitiveTypeName stored;
  private final @Nullable LogicalTypeAnnotation meaning;
  private final @Nullable Double ticksASecond;
  private final TypedColumn cells;
  private final TypedColumn dictionary = new TypedColumn();
  private @Nullable Binary lastBytes;
  private @Nullable Object lastOfBytes;

  /** With {@code ticksASecond}, whole numbers are durations, and become seconds. */
  ParquetValues(PrimitiveType type, @Nullable Double ticksASecond, TypedColumn cells) {
    this.stored = type.getPrimitiveTypeName();
    this.meaning = type.getLogicalTypeAnnotation();
    this.ticksASecond = ticksASecond;
    this.cells = cells;
  }

  @Override
  public boolean hasDictionarySupport() {
    return stored != PrimitiveTypeName.BOOLEAN;
  }

  @Override
  public void setDictionary(Dictionary values) {
    dictionary.clear();
    for (int id = 0; id <= values.getMaxId(); id++) {
      switch (stored) {
        case INT32 -> addInteger(values.decodeToInt(id), dictionary);
        case INT64 -> addInteger(values.decodeToLong(id), dictionary);
        case FLOAT -> dictionary.addFloat(values.decodeToFloat(id));
        case DOUBLE -> dictionary.addDouble(values.decodeToDouble(id));
        default -> dictionary.add(ofBytes(values.decodeToBinary(id)));
      }
    }
  }

  @Override
  public void addValueFromDictionary(int id) {
    cells.addFrom(dictionary, Objects.checkIndex(id, dictionary.size()));
  }

  @Override
  public void addBinary(Binary value) {
    // A curve's rows repeat its id.
    if (!value.equals(lastBytes)) {
      lastBytes = value.copy();
      lastOfBytes = ofBytes(value);
    }
    cells.add(lastOfBytes);
  }

  @Override
  public void addBoolean(boolean value) {
    cells.add(value);
  }

  @Override
  public void addDouble(double value) {
    cells.addDouble(value);
  }

  @Override
  public void addFloat(float value) {
    cells.addFloat(value);
  }

  @Override
  public void addInt(int value) {
    addInteger(value, cells);
  }

  @Override
  public void addLong(long value) {
    addInteger(value, cells);
  }

  private void addInteger(long value, TypedColumn target) {
    Object special = meaning == null ? null : meaningOf(value);
    if (special != null) {
      target.add(special);
    } else if (ticksASecond != null) {
      target.addDouble((double) value / ticksASecond);
    } else {
      target.addWhole(value);
    }
  }

  /** Null if it means just that number. */
  private @Nullable Object meaningOf(long value) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale());
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value);
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation timestamp) {
      Instant time = Instant.EPOCH.plus(value, ChronoUnit.valueOf(timestamp.getUnit().name()));
      return timestamp.isAdjustedToUTC() ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    }
    if (meaning instanceof TimeLogicalTypeAnnotation clock) {
      Duration time = Duration.of(value, ChronoUnit.valueOf(clock.getUnit().name()));
      // As text, because 24:00:00 is allowed, and LocalTime has no such hour.
      return time.toDays() == 1 ? "24:00:00" : ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(time));
    }
    if (value < 0 && meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned()) {
      return stored == PrimitiveTypeName.INT32
          ? (Object) (value & 0xFFFF_FFFFL)
          : new BigInteger(Long.toUnsignedString(value));
    }
    return null;
  }

  private Object ofBytes(Binary value) {
    if (stored == PrimitiveTypeName.INT96) {
      ByteBuffer in = Buffer.reading(value.getBytes());
      long nanosOfDay = in.getLong();
      return Instant.EPOCH
          .plus(in.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
          .plusNanos(nanosOfDay);
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale());
    }
    if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer in = ByteBuffer.wrap(value.getBytes());
      return new UUID(in.getLong(), in.getLong()).toString();
    }
    // By name, because the Parquet of Spark 3.5 lacks the class.
    if (meaning != null && value.length() == 2 && meaning.toString().equals("FLOAT16")) {
      return halfPrecision(Buffer.reading(value.getBytes()).getShort());
    }
    return meaning == null
        ? BinaryText.ofBinary(value.getBytes())
        : BinaryText.ofString(value.getBytes());
  }

  private static double halfPrecision(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}
