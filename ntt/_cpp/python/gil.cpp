// Leaving the GIL for a kernel, and coming back: for signals, and at the end.
#include <pthread.h>
#include <unistd.h>

#include "binding.hpp"

namespace ntt {
namespace {

unsigned long main_thread;  // the only one that runs signal handlers

bool signal_raised() {
    const PyGILState_STATE state = PyGILState_Ensure();
    const bool raised = PyErr_CheckSignals() != 0;
    PyGILState_Release(state);
    return raised;
}

// At exit, Python before 3.14 ends a daemon thread that asks for the GIL by unwinding its stack,
// which would abort the process. Such a thread sleeps here instead, as it does in later versions.
void take_gil(PyThreadState* thread) {
    struct Sleeper {
        bool unwinding = true;
        ~Sleeper() {
            while (unwinding) pause();
        }
    } sleeper;
    PyEval_RestoreThread(thread);
    sleeper.unwinding = false;
}

}  // namespace

void remember_main_thread() {
    main_thread = nb::cast<unsigned long>(
        nb::module_::import_("threading").attr("main_thread")().attr("ident"));
    pthread_atfork(nullptr, nullptr, [] { main_thread = PyThread_get_thread_ident(); });
}

void run_released(size_t workers, void (*kernel)(void*, Crew&), void* context) {
    const bool is_main = PyThread_get_thread_ident() == main_thread;
    bool stopped = false, out_of_memory = false;
    PyThreadState* const thread = PyEval_SaveThread();
    try {
        Crew crew(workers, is_main ? signal_raised : nullptr);
        kernel(context, crew);
        stopped = crew.stopped();
    } catch (const std::bad_alloc&) {
        out_of_memory = true;
    }
    take_gil(thread);
    if (stopped) throw nb::python_error();
    if (out_of_memory) throw std::bad_alloc();
}

}  // namespace ntt
