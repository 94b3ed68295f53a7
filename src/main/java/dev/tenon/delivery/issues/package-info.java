/**
 * Implements {@code tenon github push} and {@code pull}. Each task is matched with one issue, and
 * changes on either side are carried over.
 */
package dev.tenon.delivery.issues;
