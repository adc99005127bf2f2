/**
 * The result tables: their columns, the run's own record of their rows, and the copies for people
 * in Parquet or CSV.
 */
package io.reflexfit.table;
