# Builds OUT/ceres-peer, or with the goal `curves` OUT/libcurves.so. Needs Debian's libceres-dev.
OUT ?= ../../target/benchmarks
# Hidden symbols keep Eigen as compiled here apart from Eigen as compiled into libceres.
CXXFLAGS = -std=c++17 -O3 -march=native -DNDEBUG -fvisibility=hidden -Wall -Wextra \
  -Wno-maybe-uninitialized -Wno-uninitialized -isystem /usr/include/eigen3

$(OUT)/ceres-peer: $(OUT)/main.o $(OUT)/faraday.o $(OUT)/tiny.o
	$(CXX) -o $@ $^ -lceres -lglog -lmvec -lm

# With this, GCC calls glibc's vector exp, sin and cos.
$(OUT)/faraday.o: CXXFLAGS += -ffast-math

$(OUT)/%.o: %.cc faraday.h
	$(CXX) $(CXXFLAGS) -c -o $@ $<

JDK ?= $(or $(JAVA_HOME),$(shell dirname "$$(dirname "$$(readlink -f "$$(command -v javac)")")"))

.PHONY: curves
curves: $(OUT)/libcurves.so

# It is linked apart, or -ffast-math would change the rounding of the whole Java process.
$(OUT)/libcurves.so: curves.cc
	$(CXX) $(CXXFLAGS) -ffast-math -fPIC -I$(JDK)/include -I$(JDK)/include/linux -c -o $(OUT)/curves.o $<
	$(CXX) -shared -o $@ $(OUT)/curves.o -lmvec -lm
