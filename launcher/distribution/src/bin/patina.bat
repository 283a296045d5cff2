@echo off
rem Runs Patina from an unpacked distribution, as the files in conf describe. Without a runtime of its own, JAVA_HOME picks the JDK.
setlocal
for %%h in ("%~dp0..") do set "PATINA_FOLDER=%%~fh"

for /f "usebackq eol=# tokens=1,2,3" %%a in ("%PATINA_FOLDER%\conf\environment") do (
  if "%%a"=="set" set "%%b=%%c"
  if "%%a"=="default" if not defined %%b set "%%b=%%c"
  if "%%a"=="unset" set "%%b="
)

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if exist "%PATINA_FOLDER%\runtime" set "JAVA=%PATINA_FOLDER%\runtime\bin\java"
set HEAP=usual
set JAVA_OPTS 2>nul | findstr /r /i /c:"-Xmx[0-9][0-9]m" /c:"-Xmx[0-9][0-9][0-9]m" >nul && set HEAP=small

rem Each build has an archive of loaded classes, which Patina makes if it is missing.
if not defined PATINA_CACHE set "PATINA_CACHE=%LOCALAPPDATA%\patina"
set BUILD=0
for %%j in ("%PATINA_FOLDER%\lib\patina-*.jar") do set /a "BUILD=(BUILD * 31 + %%~zj) %% 9999991" >nul
set "ARCHIVE=%PATINA_CACHE%\%BUILD%.jsa"
set SHARING=
for %%a in ("%ARCHIVE%") do if exist %%a if not "%%~za"=="0" set SHARING="-XX:SharedArchiveFile=%ARCHIVE%"

"%JAVA%" "@%PATINA_FOLDER%\conf\jvm.options" "@%PATINA_FOLDER%\conf\%HEAP%-heap.options" %JAVA_OPTS% %SHARING% "-Dpatina.archive=%ARCHIVE%" -cp "%PATINA_FOLDER%\lib\*" patina.cli.Main %*
exit /b %ERRORLEVEL%
