/**
 * Implements {@code tenon backlog}. It turns a product concept into a prioritised list of features,
 * and merges later changes into that list.
 */
package dev.tenon.planning.backlog;
