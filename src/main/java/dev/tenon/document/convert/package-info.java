/**
 * Holds what the converters of all document formats share. That is styled text, the Markdown
 * writer, and the errors for a document that cannot be read.
 */
package dev.tenon.document.convert;
