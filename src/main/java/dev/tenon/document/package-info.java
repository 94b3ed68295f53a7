/**
 * Reads the documents that users supply as files or URLs, such as PDF, Word, HTML and plain text.
 * Each is converted to Markdown.
 */
package dev.tenon.document;
