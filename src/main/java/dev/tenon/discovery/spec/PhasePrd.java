package dev.tenon.discovery.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.system.StoredAs;
import java.util.List;

/** The product requirements document (PRD) of one phase, which is written for stakeholders. */
@StoredAs("Prd")
record PhasePrd(
    @JsonPropertyDescription("Why this phase, and why now, in two sentences") String why,
    @JsonPropertyDescription("Who wants what, and to what end") List<String> stories,
    @JsonPropertyDescription("Measurable demands on speed, security and the like; perhaps none")
        List<String> qualities) {}
