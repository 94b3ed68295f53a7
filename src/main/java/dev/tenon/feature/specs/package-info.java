/**
 * Reads and edits the living specs, which list the requirements that currently hold for each area
 * of a product. This package also works out which of them a feature adds, changes or removes.
 */
package dev.tenon.feature.specs;
