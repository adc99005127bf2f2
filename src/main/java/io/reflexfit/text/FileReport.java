package io.reflexfit.text;

import io.reflexfit.Internal;
import java.util.List;

/**
 * How a file was read, in words.
 *
 * @param dialect the encoding, the separator and the decimal mark
 * @param layout wide, with its axis, or long
 * @param columns the role of each column other than those of the axis
 * @param rows the rows of data that were read
 * @param complete false if the caller stopped the reading
 * @param doubts sentences that each name the file
 */
@Internal
public record FileReport(
    String dialect,
    String layout,
    String columns,
    long rows,
    boolean complete,
    List<String> doubts) {}
