/**
 * Files on any Hadoop file system: written once, checksummed, and made to count by a commit.
 * Nothing here renames a file, because object stores cannot.
 */
package io.reflexfit.storage;
