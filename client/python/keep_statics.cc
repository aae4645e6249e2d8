// Work that was left behind may still use static objects while Python exits. So the linker sends
// the registration of their destructors here, and they are never run.
extern "C" int __wrap___cxa_atexit(void (* /*destructor*/)(void*), void* /*object*/,
                                   void* /*library*/) {
  return 0;
}
