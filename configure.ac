AC_INIT([hugoc], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_SRCDIR([uml/model.h])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects -Wall tar-ustar])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK

PKG_CHECK_MODULES([DEPS], [glib-2.0 >= 2.70 gio-2.0 libxml-2.0 json-glib-1.0 libarchive libcmark])

# CaDiCaL has no pkg-config file, and is C++ behind its C interface.
AC_CHECK_HEADER([ccadical.h], [],
  [AC_MSG_ERROR([ccadical.h was not found: install CaDiCaL (Debian: libcadical-dev)])])
AC_CHECK_LIB([cadical], [ccadical_init], [AC_SUBST([CADICAL_LIBS], ['-lcadical -lstdc++ -lm'])],
  [AC_MSG_ERROR([cannot link CaDiCaL: install it and the C++ library (Debian: libcadical-dev, g++)])],
  [-lstdc++ -lm])

# libedit is loaded when --step first needs it, so only its header is needed here.
AC_CHECK_HEADER([histedit.h], [],
  [AC_MSG_ERROR([histedit.h was not found: install libedit (Debian: libedit-dev)])])
AC_SEARCH_LIBS([dlopen], [dl])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
