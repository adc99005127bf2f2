package io.reflexfit.models.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What the names in some expressions stand for, and the one graph that holds them all. */
final class Scope {
  private final Graph graph = new Graph();
  private final List<String> parameters;
  private final Map<String, FormulaText> definitions;
  private final List<String> states;
  private final Map<String, Value> defined = new TreeMap<>();
  private final Map<String, FormulaText.Mention> columns = new LinkedHashMap<>();
  private final Map<String, Integer> columnNumbers = new HashMap<>();
  private final BitSet kernelColumns = new BitSet();

  Scope(List<String> parameters, Map<String, FormulaText> definitions, List<String> states) {
    this.parameters = parameters;
    this.definitions = definitions;
    this.states = states;
  }

  Graph graph() {
    return graph;
  }

  /** The names that are nothing else, in the order of their numbers, each with its first use. */
  Map<String, FormulaText.Mention> columns() {
    return columns;
  }

  /** The numbers of the columns, other than x, that stand in the kernel of a convolution. */
  BitSet kernelColumns() {
    return kernelColumns;
  }

  /** The definitions that have been used, by name. */
  Set<String> used() {
    return defined.keySet();
  }

  Value read(FormulaText source) {
    return read(source, new ArrayList<>());
  }

  /** The node of an expression that must be real. */
  int readReal(FormulaText source) {
    Value value = read(source);
    if (value.isComplex()) {
      throw source.mistake(
          0, "it is complex, and must be real. Take real(...), imag(...) or abs(...).");
    }
    return value.re();
  }

  /** Definitions are read before the text that uses them, so that their nesting does not add up. */
  private Value read(FormulaText source, List<String> path) {
    Tokens tokens = new Tokens(source);
    while (!definitions.isEmpty() && tokens.peek().kind() != Tokens.Kind.END) {
      Tokens.Token token = tokens.take();
      String name = token.text();
      FormulaText definition = token.kind() == Tokens.Kind.NAME ? definitions.get(name) : null;
      if (definition != null && !tokens.sees("(") && !defined.containsKey(name)) {
        if (path.contains(name)) {
          String circle = String.join(" -> ", path.subList(path.indexOf(name), path.size()));
          throw source.mistake(
              token.at(), "'%s' is defined by itself: %s -> %s.".formatted(name, circle, name));
        }
        path.add(name);
        defined.put(name, read(definition, path));
        path.remove(name);
      }
    }
    return Parser.read(source, this);
  }

  /** Whether the settings give this name a value. */
  boolean declares(String name) {
    return parameters.contains(name) || definitions.containsKey(name) || states.contains(name);
  }

  Value valueOf(String name, boolean quoted, FormulaText.Mention mention) {
    Value definition = defined.get(name);
    if (definition != null) {
      return definition;
    }
    if (parameters.contains(name)) {
      return Value.real(graph.leaf(Op.PARAMETER, parameters.indexOf(name)));
    }
    if (states.contains(name)) {
      return Value.real(graph.leaf(Op.STATE, states.indexOf(name)));
    }
    return Value.real(
        name.equals("pi") && !quoted ? graph.constant(Math.PI) : column(name, mention));
  }

  /** The leaf of an input column. */
  int column(String name, FormulaText.Mention mention) {
    columns.putIfAbsent(name, mention);
    columnNumbers.putIfAbsent(name, columnNumbers.size());
    return graph.leaf(Op.COLUMN, numberOf(name));
  }

  /** A column's number, or -1. */
  int numberOf(String column) {
    return columnNumbers.getOrDefault(column, -1);
  }
}
