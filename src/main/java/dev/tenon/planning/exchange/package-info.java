/**
 * Implements {@code tenon import} and {@code export}. They convert a plan to Tenon's own format, or
 * write it in another.
 */
package dev.tenon.planning.exchange;
