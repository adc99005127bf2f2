package io.reflexfit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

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

class ArchitectureTest {
  private static final List<String> ORDER =
      List.of(
          "settings",
          "numeric",
          "problem",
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
          "spark",
          "reproduce",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.reflexfit");

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "io.reflexfit." + name + "..").toArray(String[]::new);
  }

  @Test
  void importsPointOnlyUpTheOrder() {
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .filter(name -> !name.equals("io.reflexfit"))
                .map(name -> name.split("\\.", -1)[2])
                .distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ORDER.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ORDER.subList(i + 1, ORDER.size())))
          .check(CLASSES);
    }
  }

  @Test
  void everythingAboveSparkRunsWithoutIt() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(ORDER.subList(0, ORDER.indexOf("spark"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet..")
        .check(CLASSES);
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
