/** What each verb does, from typed settings to a finished picture. */
@NullMarked
package dev.lensfx.internal.job;

import org.jspecify.annotations.NullMarked;
