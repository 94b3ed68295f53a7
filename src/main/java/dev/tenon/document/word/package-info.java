/**
 * Converts a Word document to Markdown. Apache POI reads the file, and these classes work out what
 * its reader sees: headings, list numbers and text with tracked changes accepted.
 */
package dev.tenon.document.word;
