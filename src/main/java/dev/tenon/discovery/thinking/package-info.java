/**
 * Implements {@code tenon brainstorm} and {@code critique}. Both apply techniques from a catalogue
 * to a document, and then offer to refine it.
 */
package dev.tenon.discovery.thinking;
