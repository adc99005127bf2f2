/** Finding an input's files, and reading them into observations, as text or as Parquet. */
package io.reflexfit.input;
