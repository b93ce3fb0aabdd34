/** Steps of the build. They are in neither jar. */
@NullMarked
package dev.lensfx.internal.build;

import org.jspecify.annotations.NullMarked;
