/**
 * Reads, writes and checks a feature's Markdown documents, such as its contract, spec and design.
 * The same checks apply to a model's reply and to a person's edits.
 */
package dev.tenon.feature.documents;
