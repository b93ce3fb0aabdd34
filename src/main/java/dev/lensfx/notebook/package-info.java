/** Shows pictures in a Jupyter notebook. */
@NullMarked
package dev.lensfx.notebook;

import org.jspecify.annotations.NullMarked;
