/**
 * Defines the interface for reading and editing a plan, whichever tool's format it is in. An edit
 * changes as few bytes as possible.
 */
package dev.tenon.format;
