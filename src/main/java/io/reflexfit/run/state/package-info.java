/**
 * What a run stores in its folder: the manifest, and the staged input, first fits, rows and
 * memories that it lists. Every file has a name of its own and is written once. It counts only when
 * a committed manifest lists it, so a failed or repeated attempt changes nothing.
 *
 * <p>The names of the records' components are in stored manifests, and must not change.
 */
package io.reflexfit.run.state;
