package io.pagelab.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** The README or a page of docs/, as GitHub reads it. */
record ManualPage(Path file, Node document) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private static final Parser MARKDOWN =
            Parser.builder().extensions(List.of(TablesExtension.create())).build();

    static List<ManualPage> all() throws IOException {
        List<ManualPage> pages = new ArrayList<>(List.of(read(ROOT.resolve("README.md"))));
        try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
            for (Path file : files.filter(ManualPage::isPage).sorted().toList()) {
                pages.add(read(file));
            }
        }
        return pages;
    }

    static boolean isPage(Path file) {
        return file.toString().endsWith(".md");
    }

    static ManualPage read(Path file) throws IOException {
        return of(file, Files.readString(file));
    }

    static ManualPage of(Path file, String markdown) {
        return new ManualPage(file, MARKDOWN.parse(markdown));
    }

    /** In the order of the page. */
    List<ManualCommand> fencedCommands() {
        return within(document, FencedCodeBlock.class)
                .flatMap(block -> ManualCommand.inBlock(block.getInfo(), block.getLiteral()))
                .toList();
    }

    /** Those in prose and tables, which may be fragments. */
    List<ManualCommand> inlineCommands() {
        return within(document, Code.class)
                .flatMap(code -> ManualCommand.inSpan(code.getLiteral()))
                .toList();
    }

    /** The first cell of each table row, which names what the row is about. */
    Stream<TableCell> rowTitles() {
        return within(document, TableCell.class).filter(cell -> cell.getPrevious() == null);
    }

    /** The targets of links and images that stay within the repository. */
    static List<String> linksWithin(Node node) {
        return Stream.concat(
                        within(node, Link.class).map(Link::getDestination),
                        within(node, Image.class).map(Image::getDestination))
                .filter(target -> !target.matches("[a-z]+:.*"))
                .toList();
    }

    Path fileOf(String link) {
        String path = link.replaceFirst("#.*", "");
        return path.isEmpty() ? file : file.resolveSibling(path).normalize();
    }

    List<String> brokenLinks() throws IOException {
        List<String> broken = new ArrayList<>();
        for (String link : linksWithin(document)) {
            Path target = fileOf(link);
            int hash = link.indexOf('#');
            if (!Files.exists(target)
                    || (hash >= 0 && isPage(target) && !read(target).anchors().contains(link.substring(hash + 1)))) {
                broken.add(link);
            }
        }
        return broken;
    }

    private Set<String> anchors() {
        Set<String> anchors = new HashSet<>();
        within(document, Heading.class).forEach(heading -> {
            String slug = textOf(heading)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                    .replace(' ', '-');
            String anchor = slug;
            for (int repeat = 1; !anchors.add(anchor); repeat++) {
                anchor = slug + "-" + repeat;
            }
        });
        return anchors;
    }

    static String textOf(Node node) {
        StringBuilder text = new StringBuilder();
        within(node, Node.class).forEach(part -> {
            if (part instanceof Text words) {
                text.append(words.getLiteral());
            } else if (part instanceof Code code) {
                text.append(code.getLiteral());
            }
        });
        return text.toString();
    }

    private static <T extends Node> Stream<T> within(Node node, Class<T> type) {
        return Stream.concat(
                Stream.of(node).filter(type::isInstance).map(type::cast),
                Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext)
                        .flatMap(child -> within(child, type)));
    }

    @Override
    public String toString() {
        return ROOT.relativize(file).toString();
    }
}
