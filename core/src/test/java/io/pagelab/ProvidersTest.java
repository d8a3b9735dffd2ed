package io.pagelab;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.StoreException;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceConfigurationError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProvidersTest {
    @TempDir
    Path classes;

    @Test
    void aDamagedProviderIsAConfigurationError() throws IOException {
        Path services = Files.createDirectories(classes.resolve("META-INF/services"));
        Files.writeString(services.resolve(PolicyProvider.class.getName()), "Damaged");
        Files.writeString(classes.resolve("Damaged.class"), "rubbish");
        URL[] classPath = {classes.toUri().toURL()};
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();

        try (var loader = new URLClassLoader(classPath, before)) {
            thread.setContextClassLoader(loader);
            assertThatThrownBy(PagePool::policies)
                    .isInstanceOf(ServiceConfigurationError.class)
                    .hasCauseInstanceOf(ClassFormatError.class);
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    @Test
    void aStoreThatLacksItsLibraryIsNamed() {
        assertThatThrownBy(() -> Providers.open(new LacksItsLibrary(), 64, classes))
                .isInstanceOf(StoreException.class)
                .hasMessage("cannot open the store mine: java.lang.NoClassDefFoundError: a/Client");
    }

    private static final class LacksItsLibrary implements StoreProvider {
        @Override
        public String name() {
            return "mine";
        }

        @Override
        public Store open(int pageSize, Path folder) {
            throw new NoClassDefFoundError("a/Client");
        }
    }
}
