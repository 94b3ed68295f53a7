/**
 * Writes the third-party notices and the agents' plugins for a release. Only {@code
 * scripts/release} runs it.
 */
package dev.tenon.release;
