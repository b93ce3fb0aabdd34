@echo off
rem Runs lensfx from a package on Windows, on the Java runtime that comes with it.
setlocal DisableDelayedExpansion
set "root=%~dp0.."
if not defined OPENCV_LOG_LEVEL set "OPENCV_LOG_LEVEL=SILENT"
"%root%\runtime\bin\java.exe" "@%root%\lib\jvm.options" %LENSFX_JAVA_OPTS% -jar "%root%\lib\lensfx.jar" %*
exit /b %errorlevel%
