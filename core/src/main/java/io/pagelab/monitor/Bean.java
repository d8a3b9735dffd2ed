package io.pagelab.monitor;

import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.regex.Pattern;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.StandardMBean;

/** An MXBean's stay in the platform's server. */
final class Bean extends StandardMBean {
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,=:\"*?\\\\]");
    private static final int MOST_OF_ONE_NAME = 10_000;

    /** Set if anybody unregisters it. Its name may then be another pool's. */
    private volatile boolean gone;

    private <T> Bean(T bean, Class<T> type) {
        super(bean, type, true);
    }

    /** Returns what undoes it. Neither throws. */
    static <T> Runnable register(String pool, T bean, Class<T> type, Log log) {
        try {
            MBeanServer server = ManagementFactory.getPlatformMBeanServer();
            var wrapper = new Bean(bean, type);
            ObjectName name = wrapper.takeFreeName(server, pool);
            return () -> wrapper.unregister(server, name, log);
        } catch (JMException | RuntimeException refused) {
            log.write(Level.WARNING, "its MXBean cannot be registered", refused);
            return () -> {};
        }
    }

    @Override
    public void postDeregister() {
        gone = true;
        super.postDeregister();
    }

    /** The server settles who gets a name, so pools of other class loaders are counted too. */
    private ObjectName takeFreeName(MBeanServer server, String pool) throws JMException {
        String plain =
                "io.pagelab:type=PagePool,name=" + (NEEDS_QUOTES.matcher(pool).find() ? ObjectName.quote(pool) : pool);
        for (int instance = 1; ; instance++) {
            var name = new ObjectName(instance == 1 ? plain : plain + ",instance=" + instance);
            try {
                if (!server.isRegistered(name) || instance == MOST_OF_ONE_NAME) {
                    return server.registerMBean(this, name).getObjectName();
                }
            } catch (InstanceAlreadyExistsException taken) {
                if (instance == MOST_OF_ONE_NAME) {
                    throw taken;
                }
            }
        }
    }

    private void unregister(MBeanServer server, ObjectName name, Log log) {
        try {
            if (!gone) {
                server.unregisterMBean(name);
            }
        } catch (JMException | RuntimeException refused) {
            log.write(Level.WARNING, "its MXBean cannot be unregistered", refused);
        }
    }
}
