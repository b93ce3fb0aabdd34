@echo off
rem Runs lensfx from this checkout on Windows, and builds the jar if it is missing.
setlocal DisableDelayedExpansion
set "root=%~dp0.."
set "jar=%root%\target\lensfx.jar"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"

"%java%" -version >nul 2>&1
if errorlevel 1 (
    echo lensfx: Java is missing. Install a JDK 17 or newer, or set JAVA_HOME to one. 1>&2
    exit /b 1
)
if not exist "%jar%" (
    echo lensfx: building with Maven, which takes a minute or two 1>&2
    call mvn --batch-mode --quiet --file "%root%\pom.xml" -Dmaven.test.skip=true package 1>&2
)
if not exist "%jar%" (
    echo lensfx: the build failed. It needs Maven on the PATH, and a JDK 17 or newer. 1>&2
    exit /b 1
)

rem lensfx has its own message for a file that cannot be decoded.
if not defined OPENCV_LOG_LEVEL set "OPENCV_LOG_LEVEL=SILENT"
"%java%" "@%~dp0jvm.options" %LENSFX_JAVA_OPTS% -jar "%jar%" %*
exit /b %errorlevel%
