<#-- One line a library, for Notices: coordinates, home page, then its licences, with tabs between. -->
<#list dependencyMap as entry>
<#assign project = entry.getKey()/>
${project.groupId}:${project.artifactId}:${project.version}${"\t"}${project.url!""}<#list entry.getValue() as license>${"\t"}${license}</#list>
</#list>
