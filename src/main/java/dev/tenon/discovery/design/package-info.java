/**
 * Implements {@code tenon design}. It weighs alternatives, then writes an architecture with
 * diagrams and a spec for each component.
 */
package dev.tenon.discovery.design;
