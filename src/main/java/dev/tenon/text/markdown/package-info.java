/** Parses, builds and escapes Markdown. It knows nothing about plans or features. */
package dev.tenon.text.markdown;
