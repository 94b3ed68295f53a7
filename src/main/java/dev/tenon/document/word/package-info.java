/**
 * Converts a Word document to Markdown. Apache POI reads the file, and these classes work out what
 * Word would display: headings, list numbers and text with tracked changes accepted.
 */
package dev.tenon.document.word;
