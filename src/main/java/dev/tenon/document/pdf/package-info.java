/**
 * Converts a PDF to Markdown. PDFBox supplies lines of text with their positions, and these classes
 * infer headings, lists, tables and paragraphs from that layout.
 */
package dev.tenon.document.pdf;
