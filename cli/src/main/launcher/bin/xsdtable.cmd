@echo off
rem Starts xsdtable. It reads these variables, all optional:
rem   JAVA_HOME        the Java to use, instead of the one on the PATH
rem   JAVA_OPTS        options for Java, such as -Xmx1g
rem   XSDTABLE_CACHE   the folder for the class-data archive, or "none"
setlocal DisableDelayedExpansion

for %%j in (java.exe) do set "JAVA=%%~$PATH:j"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if not defined JAVA goto noJava
if not exist "%JAVA%" goto noJava

if not defined XSDTABLE_CACHE set "XSDTABLE_CACHE=%LOCALAPPDATA%\xsdtable"
set "SHARE="
if "%XSDTABLE_CACHE%"=="none" goto run
if not exist "%XSDTABLE_CACHE%\" mkdir "%XSDTABLE_CACHE%" 2>nul
rem Java 19 and later make and renew the archive themselves. Java 17 runs without one.
if not exist "%XSDTABLE_CACHE%\" goto run
set "SHARE=-XX:+IgnoreUnrecognizedVMOptions -XX:+AutoCreateSharedArchive"
set SHARE=%SHARE% "-XX:SharedArchiveFile=%XSDTABLE_CACHE%\xsdtable.jsa"

:run
"%JAVA%" %SHARE% -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000 ^
  -Xlog:disable "-Xlog:all=warning,cds*=off:stderr" -Dsun.misc.unsafe.memory.access=allow ^
  %JAVA_OPTS% -jar "%~dp0..\lib\xsdtable.jar" %*
exit /b %ERRORLEVEL%

:noJava
echo xsdtable needs Java 17 or later, and found none. Install one, and put it on the PATH or name its folder in JAVA_HOME. 1>&2
exit /b 2
