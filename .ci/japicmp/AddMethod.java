import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassTransform;
import java.lang.constant.ConstantDescs;

/** Adds the abstract method {@code oneMore} to each class file that is named. */
void main(String[] names) throws IOException {
    ClassFile classes = ClassFile.of();
    ClassTransform add = ClassTransform.endHandler(type ->
            type.withMethod("oneMore", ConstantDescs.MTD_void, ClassFile.ACC_PUBLIC | ClassFile.ACC_ABSTRACT, _ -> {}));
    for (String name : names) {
        Files.write(Path.of(name), classes.transformClass(classes.parse(Path.of(name)), add));
    }
}
