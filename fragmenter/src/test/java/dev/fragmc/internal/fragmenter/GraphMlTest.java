package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.markov.Problem;
import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

class GraphMlTest {
  private static final class Plain implements GraphMl.Labels {
    @Override
    public String state(int state) {
      return "s" + state;
    }

    @Override
    public String variables(int state) {
      return "x=" + state;
    }

    @Override
    public String fragment(int index) {
      return "f" + index;
    }

    @Override
    public String name(int index) {
      return "x<2 & \"a\"";
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "count(//node)                                              | 7",
        "count(//edge)                                              | 7",
        "//node[@id='s0']/data[@key=//key[@attr.name='role']/@id]   | input",
        "//node[@id='s1']/data[@key=//key[@attr.name='name']/@id]   | x<2 & \"a\"",
        "//node[@id='s1']/data[@key=//key[@attr.name='reward']/@id] | r",
        "//edge[@source='s0' and @target='s1']/data                 | 1-p",
        "//edge[@source='aux1']/@target                             | s2",
        "count(//data[@key=//key[@attr.name='component']/@id][.=//node[@id='s0']/data[last()]]) | 2"
      })
  void anXmlParserFindsThePartition(String path, String expected) throws Exception {
    Problem problem = Problems.of("1:1-p 2:p", "0:q 2:1-q +r", "3:1", "goal:1");
    Partition partition =
        Partitioner.none().partition(problem, List.of(new int[] {0, 1}), Monitor.silent());
    String text = GraphMl.text(partition, new Plain(), Monitor.silent());
    XPath xpath = XPathFactory.newInstance().newXPath();
    assertEquals(
        expected,
        xpath.evaluate(
            path,
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(text)))));
  }
}
