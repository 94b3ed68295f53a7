/**
 * Reads the documents that users hand in, such as PDF, Word, HTML and plain text, from files or
 * addresses. Each is converted to Markdown.
 */
package dev.tenon.document;
