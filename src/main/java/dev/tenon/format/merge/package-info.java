/**
 * Merges two versions of a native plan task by task and field by field. It does no I/O, and serves
 * both git's merge driver and {@code check --fix}.
 */
package dev.tenon.format.merge;
