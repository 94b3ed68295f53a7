package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads a report in the JUnit XML format, which nearly every runner can write. */
final class JUnitXmlParser {
  private JUnitXmlParser() {}

  /**
   * Returns the tests in the report. The list is empty for other XML files, and for an incomplete
   * report that a killed runner has left.
   */
  static List<TestCaseResult> parse(Path file) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (InputStream input = Files.newInputStream(file)) {
      XMLStreamReader xml = factory.createXMLStreamReader(input);
      xml.nextTag();
      return xml.getLocalName().startsWith("testsuite") ? read(xml) : List.of();
    } catch (IOException | XMLStreamException unreadable) {
      return List.of();
    }
  }

  private static List<TestCaseResult> read(XMLStreamReader xml) throws XMLStreamException {
    var cases = new ArrayList<TestCaseResult>();
    boolean inCase = false;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals("testcase")) {
        inCase = false;
      } else if (event == XMLStreamConstants.START_ELEMENT
          && xml.getLocalName().equals("testcase")) {
        inCase = true;
        String group = attribute(xml, "classname");
        TestCaseResult test = TestCaseResult.of(attribute(xml, "name"), Outcome.PASSED);
        cases.add(group.isEmpty() || group.equals(test.name()) ? test : test.withGroup(group));
      } else if (event == XMLStreamConstants.START_ELEMENT && inCase) {
        cases.set(cases.size() - 1, withDetail(cases.get(cases.size() - 1), xml));
      }
    }
    return cases;
  }

  private static TestCaseResult withDetail(TestCaseResult test, XMLStreamReader xml)
      throws XMLStreamException {
    return switch (xml.getLocalName()) {
      case "skipped" -> TestCaseResult.of(test.name(), Outcome.SKIPPED);
      case "failure", "error" -> {
        String message = attribute(xml, "message");
        yield TestCaseResult.failed(
            test.name(), (message.isBlank() ? xml.getElementText() : message).lines());
      }
      default -> test;
    };
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }
}
