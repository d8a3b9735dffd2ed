package io.pagelab.hunt.seed;

import java.net.URI;
import javax.tools.SimpleJavaFileObject;

/** One file of Java, in memory. Immutable. */
final class Source extends SimpleJavaFileObject {
    private final String path;
    private final String text;

    /** {@code path} is like {@code io/pagelab/Handle.java}. */
    Source(String path, String text) {
        super(URI.create("memory:///" + path), Kind.SOURCE);
        this.path = path;
        this.text = text;
    }

    String path() {
        return path;
    }

    String text() {
        return text;
    }

    String className() {
        return path.substring(path.lastIndexOf('/') + 1, path.length() - Kind.SOURCE.extension.length());
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return text;
    }
}
