package io.reflexfit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  /** A package that is not listed belongs to its parent. */
  private static final List<String> ORDER =
      List.of(
          "settings",
          "numeric",
          "problem",
          "text.cell",
          "text.time",
          "text.dialect",
          "text",
          "adjoint",
          "dual",
          "descent",
          "memory",
          "starts",
          "joint",
          "errors",
          "search",
          "models",
          "report",
          "export",
          "storage",
          "input",
          "table",
          "run.state",
          "run.task",
          "run.staging",
          "run",
          "spark",
          "reproduce",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.reflexfit");

  private static DescribedPredicate<JavaClass> within(List<String> layers) {
    return DescribedPredicate.describe("are in " + layers, type -> layers.contains(layerOf(type)));
  }

  private static String layerOf(JavaClass type) {
    return ORDER.stream()
        .filter(layer -> (type.getPackageName() + ".").startsWith("io.reflexfit." + layer + "."))
        .findFirst()
        .orElse(type.getPackageName());
  }

  @Test
  void importsPointOnlyUpTheOrder() {
    assertThat(
            CLASSES.stream()
                .map(ArchitectureTest::layerOf)
                .filter(name -> !name.equals("io.reflexfit"))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      noClasses()
          .that(within(ORDER.subList(i, i + 1)))
          .should()
          .dependOnClassesThat(within(ORDER.subList(i + 1, ORDER.size())))
          .check(CLASSES);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "storage, org.apache.hadoop..",
    "input, org.apache.parquet..",
    "spark, org.apache.spark.."
  })
  void libraryIsUnknownAboveItsPackage(String first, String library) {
    noClasses()
        .that(within(ORDER.subList(0, ORDER.indexOf(first))))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  @Test
  void everyClassHasANameOfItsOwn() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void docsListExactlyThePublicClasses() throws IOException {
    List<String> listed =
        Pattern.compile("(?m)^\\| `(io\\.reflexfit[\\w.]+)` \\|")
            .matcher(Files.readString(Path.of("docs/api.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(
            CLASSES.stream()
                .filter(ArchitectureTest::isPromised)
                .map(type -> type.getName().replace('$', '.')))
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  private static boolean isPromised(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ArchitectureTest::isPromised).orElse(true);
  }
}
