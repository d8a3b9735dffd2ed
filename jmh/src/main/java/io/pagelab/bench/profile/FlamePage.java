package io.pagelab.bench.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import one.convert.Arguments;
import one.convert.FlameGraph;

/** async-profiler's own flame graph, which can be zoomed and searched, as a page that needs no other file. */
public final class FlamePage {
    private static final double NARROWEST_PERCENT = 0.1;
    private static final String EMPTY_TITLE = "<h1></h1>";
    private static final String CANVAS = "<canvas id='canvas'></canvas>";
    private static final String NAMES_START = "const cpool = [";
    private static final String NAMES_END = "unpack(cpool);";

    private FlamePage() {}

    public static String render(String title, Stacks stacks) throws IOException {
        return finish(parse(stacks.collapsed()), false, title, "");
    }

    static FlameGraph parse(String collapsed) throws IOException {
        Arguments arguments = new Arguments();
        arguments.title = "";
        // With the root at the bottom, a few deep and rare stacks would push the graph off the screen.
        arguments.inverted = true;
        arguments.minwidth = NARROWEST_PERCENT;
        FlameGraph graph = new FlameGraph(arguments);
        graph.parseCollapsed(new StringReader(collapsed));
        return graph;
    }

    /** The converter writes the title as markup and lets a frame's name end the script, so both are mended here. */
    static String finish(FlameGraph graph, boolean differential, String title, String legend) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        graph.dump(bytes);
        String page = bytes.toString(UTF_8);
        int start = page.indexOf(NAMES_START);
        int end = page.lastIndexOf(NAMES_END);
        String head = page.substring(0, Math.max(0, start));
        if (end < start
                || !head.contains(EMPTY_TITLE)
                || !head.contains(CANVAS)
                || (differential && head.contains("maxdiff = -1"))) {
            throw new IOException("async-profiler's converter did not write the flame graph that was asked for");
        }
        return head.replace(CANVAS, legend + CANVAS)
                        .replace(EMPTY_TITLE, "<h1>" + escaped(title) + "</h1>")
                        .replace("</head>", "<title>" + escaped(title) + "</title></head>")
                + page.substring(start, end).replace("<", "\\x3c")
                + page.substring(end);
    }

    static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}
