/**
 * The interface for reading and editing a plan, whichever tool's format it is in. An edit changes
 * only the bytes that it must.
 */
package dev.tenon.format;
