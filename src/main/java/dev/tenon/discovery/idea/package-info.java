/**
 * Implements the {@code tenon idea} commands. They explore, research and validate an idea until it
 * is parked or becomes a product concept.
 */
package dev.tenon.discovery.idea;
