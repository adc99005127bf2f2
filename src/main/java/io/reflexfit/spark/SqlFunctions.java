package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.run.task.Messages;
import java.io.Serializable;
import java.util.Base64;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.api.java.UDF5;
import org.apache.spark.sql.api.java.UDF6;
import org.apache.spark.sql.api.java.UDF7;
import org.apache.spark.sql.api.java.UDF8;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * The function with each number of arguments, since Spark knows a Java function by its interface.
 * Beyond {@link #MOST}, the arguments come in one struct.
 *
 * <p>Spark Connect can only name a class, of which the server makes an instance at once. That
 * instance takes its work from a setting of the session, which the client holds for the moment.
 */
@Internal
public final class SqlFunctions {
  static final String HANDOVER = "spark.reflexfit.function";
  private static final int MOST = 8;

  private SqlFunctions() {}

  static UserDefinedFunction of(int arguments, RowFitter fitter, DataType type) {
    return switch (arguments) {
      case 2 -> functions.udf(new Of2().with(fitter), type);
      case 3 -> functions.udf(new Of3().with(fitter), type);
      case 4 -> functions.udf(new Of4().with(fitter), type);
      case 5 -> functions.udf(new Of5().with(fitter), type);
      case 6 -> functions.udf(new Of6().with(fitter), type);
      case 7 -> functions.udf(new Of7().with(fitter), type);
      case 8 -> functions.udf(new Of8().with(fitter), type);
      default -> functions.udf(new Of1().with(fitter), type);
    };
  }

  static String classFor(int arguments) {
    return SqlFunctions.class.getName() + "$Of" + (arguments > MOST ? 1 : arguments);
  }

  static String handOver(RowFitter fitter) {
    return Base64.getEncoder().encodeToString(Messages.encode(fitter));
  }

  abstract static class Bound<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private @Nullable RowFitter fitter;

    Bound() {
      String handed = SQLConf.get().getConfString(HANDOVER, "");
      fitter = handed.isEmpty() ? null : Messages.decode(Base64.getDecoder().decode(handed));
    }

    @SuppressWarnings("unchecked") // T is the class itself
    T with(RowFitter own) {
      fitter = own;
      return (T) this;
    }

    Object fitRow(Row arguments) {
      return Objects.requireNonNull(fitter).fit(arguments);
    }

    Object fit(Object... arguments) {
      return fitRow(RowFactory.create(arguments));
    }
  }

  public static final class Of1 extends Bound<Of1> implements UDF1<Row, Object> {
    @Override
    public Object call(Row arguments) {
      return fitRow(arguments);
    }
  }

  public static final class Of2 extends Bound<Of2> implements UDF2<Object, Object, Object> {
    @Override
    public Object call(Object a, Object b) {
      return fit(a, b);
    }
  }

  public static final class Of3 extends Bound<Of3> implements UDF3<Object, Object, Object, Object> {
    @Override
    public Object call(Object a, Object b, Object c) {
      return fit(a, b, c);
    }
  }

  public static final class Of4 extends Bound<Of4>
      implements UDF4<Object, Object, Object, Object, Object> {
    @Override
    public Object call(Object a, Object b, Object c, Object d) {
      return fit(a, b, c, d);
    }
  }

  public static final class Of5 extends Bound<Of5>
      implements UDF5<Object, Object, Object, Object, Object, Object> {
    @Override
    public Object call(Object a, Object b, Object c, Object d, Object e) {
      return fit(a, b, c, d, e);
    }
  }

  public static final class Of6 extends Bound<Of6>
      implements UDF6<Object, Object, Object, Object, Object, Object, Object> {
    @Override
    public Object call(Object a, Object b, Object c, Object d, Object e, Object f) {
      return fit(a, b, c, d, e, f);
    }
  }

  public static final class Of7 extends Bound<Of7>
      implements UDF7<Object, Object, Object, Object, Object, Object, Object, Object> {
    @Override
    public Object call(Object a, Object b, Object c, Object d, Object e, Object f, Object g) {
      return fit(a, b, c, d, e, f, g);
    }
  }

  public static final class Of8 extends Bound<Of8>
      implements UDF8<Object, Object, Object, Object, Object, Object, Object, Object, Object> {
    @Override
    public Object call(
        Object a, Object b, Object c, Object d, Object e, Object f, Object g, Object h) {
      return fit(a, b, c, d, e, f, g, h);
    }
  }
}
