/**
 * Implements {@code tenon finish}. It updates a verified feature's documents, merges it or opens a
 * pull request, and cleans up.
 */
package dev.tenon.delivery.finish;
