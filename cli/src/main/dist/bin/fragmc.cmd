@echo off
rem Starts fragmc on Windows. JAVA_HOME picks the Java, FRAGMC_JAVA_OPTS adds to its options, and
rem FRAGMC_CLASSPATH adds jars, such as a backend's.
setlocal
set "JARS=%~dp0..\lib\*"
if defined FRAGMC_CLASSPATH set "JARS=%JARS%;%FRAGMC_CLASSPATH%"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "HEAP=-XX:MaxRAMPercentage=75"

rem Java refuses to start with two collectors. A file of options may hold one too.
set "COLLECTOR=-XX:+UseSerialGC"
for %%V in (JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS FRAGMC_JAVA_OPTS) do if defined %%V (
  set %%V| findstr /r "+Use[A-Za-z0-9]*GC +AggressiveHeap @ VMOptionsFile= XX:Flags=" >nul && set "COLLECTOR="
)

rem Shifting leaves %* as it was.
:scan
if "%~1"=="" goto run
if "%~1"=="--memory" set "HEAP=-Xmx%~2"
shift
goto scan

:run
"%JAVA%" %COLLECTOR% %HEAP% -Djava.awt.headless=true %FRAGMC_JAVA_OPTS% -cp "%JARS%" dev.fragmc.internal.cli.Main %*
exit /b %ERRORLEVEL%
