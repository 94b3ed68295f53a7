/**
 * Implements {@code tenon spec}. It turns a rough request into an approved contract and a spec with
 * testable requirements.
 */
package dev.tenon.discovery.spec;
