/** Implements {@code tenon doctor}. It reports which programs, agents and settings are usable. */
package dev.tenon.setup.doctor;
