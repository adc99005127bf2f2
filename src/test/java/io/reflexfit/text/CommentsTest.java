package io.reflexfit.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommentsTest {
  @ParameterizedTest
  @ValueSource(strings = {"#12", "%w", "!a", "%", "//host"})
  void textInTheFirstColumnMayStartWithAMark(String lot) {
    Reading read = new Reading("").file("lot,id,x,y\n7,A,1,4\n" + lot + ",A,0,5.1\n");
    assertThat(read.described()).containsExactly("A x[0.0, 1.0] y[5.1, 4.0]");
    assertThat(read.doubts).singleElement().asString().contains("line 3", "read as data");
  }

  @Test
  void markedRowsAloneSettleTheDialect() {
    String text = "lot;id;time;x;y\n#1;A;03/04/2015;0;1.250\n#2;B;13/04/2015;0;0,5\n";
    assertThat(new Reading("").file(text).described())
        .containsExactly(
            "A at 2015-04-03T00:00:00Z x[0.0] y[1250.0]",
            "B at 2015-04-13T00:00:00Z x[0.0] y[0.5]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#", "##", "//"})
  void rowBehindAMarkAndASpaceIsSkippedWithADoubt(String mark) {
    Reading read = new Reading("").file("lot,id,x,y\n7,A,1,4\n" + mark + " 7,A,0,5.1\n");
    assertThat(read.described()).containsExactly("A x[1.0] y[4.0]");
    assertThat(read.doubts).singleElement().asString().contains("line 3", "skipped");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"x,y,id\n1,4,A\n#0,5,A\n", "lot id x y\n7 A 1 4\n#see note 3 below\n# a 1\n"})
  void plainCommentsRaiseNoDoubt(String text) {
    Reading read = new Reading("").file(text);
    assertThat(read.described()).containsExactly("A x[1.0] y[4.0]");
    assertThat(read.doubts).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# y versus x\n# x y sigma\n",
        "# x y sigma\n# y versus x\n",
        "y versus x\nx y sigma\n",
        "y versus x\n# x y sigma\n",
        "x y sigma\n# y versus x\n"
      })
  void headerBeatsProseThatNamesItsColumns(String top) {
    assertThat(new Reading("").file(top + "1 5 0.1\n2 6 0.2\n").described())
        .containsExactly("data.csv x[1.0, 2.0] y[5.0, 6.0] sigma[0.1, 0.2]");
  }

  @Test
  void ofTwoLikeCommentsTheLastAboveTheRowsIsTheHeader() {
    String text = "# y versus x\n# x y flag\n1 5 0\n# x y flag\n2 6 0\n";
    assertThat(new Reading("").file(text).described())
        .containsExactly("data.csv x[1.0, 2.0] y[5.0, 6.0]");
  }
}
