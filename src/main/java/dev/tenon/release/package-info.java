/** Writes the third-party notices for a release. Only {@code scripts/release} runs it. */
package dev.tenon.release;
