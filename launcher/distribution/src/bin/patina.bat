@echo off
rem Runs Patina from an unpacked distribution. JAVA_HOME picks the JDK, and JAVA_OPTS adds to its options.
setlocal
rem DJL reports to a remote address unless it is told not to.
set DJL_OFFLINE=true
set OPT_OUT_TRACKING=true
rem Set for another program, these would send DJL looking for another libtorch.
set PYTORCH_VERSION=
set PYTORCH_PRECXX11=
if not defined TORCH_CPP_LOG_LEVEL set TORCH_CPP_LOG_LEVEL=ERROR
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -Xms256m -Xmn128m -XX:MaxRAMPercentage=60 -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow --add-exports=java.base/jdk.internal.module=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\*" patina.cli.Main %*
exit /b %ERRORLEVEL%
