/** How a file is written: its encoding, separator and decimal mark, and the rows that they give. */
package io.reflexfit.text.dialect;
