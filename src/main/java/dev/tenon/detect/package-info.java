/**
 * Works out a project's languages, build tools and commands from its files. It only reads, and
 * never runs anything.
 */
package dev.tenon.detect;
